import { useOs } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { openPalette } from './Palette';
import classes from './palette.module.css';

export function PaletteButton() {
  const mac = useOs() === 'macos';
  return (
    <button
      type="button"
      className={classes.button}
      aria-label="Jump to…"
      aria-haspopup="dialog"
      aria-keyshortcuts={mac ? 'Meta+K' : 'Control+K'}
      onClick={openPalette}
    >
      <Search size={16} aria-hidden />
      <span>Jump to…</span>
      <kbd aria-hidden>{mac ? '⌘K' : 'Ctrl K'}</kbd>
    </button>
  );
}
