import { Button, type ButtonProps, Tooltip } from '@mantine/core';

interface GuardedButtonProps extends ButtonProps {
  /** Why the action cannot be taken; null if it can. */
  whyNot: string | null;
  onClick: () => void;
}

/** A button that says why it is disabled. It stays focusable, so the keyboard reaches the reason too. */
export function GuardedButton({ whyNot, onClick, ...button }: GuardedButtonProps) {
  if (whyNot === null) return <Button {...button} onClick={onClick} />;
  return (
    <Tooltip label={whyNot} multiline maw={320} events={{ hover: true, focus: true, touch: true }}>
      <Button {...button} data-disabled aria-disabled aria-description={whyNot} />
    </Tooltip>
  );
}
