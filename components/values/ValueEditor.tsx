import { Group, NumberInput, SegmentedControl, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import type { KeyDetail } from '@/lib/model/key-detail';
import { JSON_TYPE } from '@/lib/model/key-types';
import { type KeyWrite, MAX_FLAGS } from '@/lib/model/key-write';
import { ChangeForm } from './ChangeForm';
import { ExactTextarea } from './ExactTextarea';
import { indentJson } from './indent-json';
import { formatLayers } from './layer-titles';
import { type KeyFormProps, useKeyChange } from './use-key-change';
import { ValueFile } from './ValueFile';
import { ValueViewer } from './ValueViewer';

const WAYS = { text: 'Text', file: 'File', append: 'Append', prepend: 'Prepend', count: 'Count' };
type Way = keyof typeof WAYS;

/** Saving text that is not the stored bytes, whole, would damage the value. */
function whyNotAsText({ storedText, layers }: KeyDetail['value']): string | null {
  if (storedText !== null) return null;
  const isText = layers[0] === 'text' || layers[0] === 'json';
  const why = isText ? 'This value is too large' : `This value is not stored as plain text (${formatLayers(layers)})`;
  return `${why}, so it cannot be edited as text. Only its raw bytes can be replaced.`;
}

export function ValueEditor(props: KeyFormProps & { rawUrl: string }) {
  const { detail, rawUrl } = props;
  const [opened] = useState(detail);
  const whyNot = whyNotAsText(opened.value);
  const { send, form } = useKeyChange(props);
  const [way, setWay] = useState<Way>(whyNot ? 'file' : 'text');
  const isDocument = opened.type === JSON_TYPE;
  // A document has no layout of its own to keep.
  const [text, setText] = useState(() => (isDocument ? indentJson : String)(opened.value.storedText ?? ''));
  const [base64, setBase64] = useState<string | null>(null);
  const [addition, setAddition] = useState('');
  const [by, setBy] = useState('1');
  const [flags, setFlags] = useState<number | string | undefined>();

  const isCounter = !isDocument && /^-?\d{1,20} *$/.test(opened.value.storedText ?? '');
  // Text added to either end of an encoded value would ruin it.
  const isText = !isDocument && (!whyNot || opened.value.layers.join() === 'text');
  const offered: Record<Way, boolean> = {
    text: !whyNot,
    file: true,
    append: isText,
    prepend: isText,
    count: isCounter,
  };
  const ways = (Object.keys(WAYS) as Way[]).filter((id) => offered[id]);
  const replaces = way === 'text' || way === 'file';
  const step = /^([+-]?)(\d{1,20})$/.exec(by.trim());
  const changed = detail.version !== opened.version && form.request.isIdle;

  function writeOf(): KeyWrite | null {
    if (way === 'count') return step && { op: step[1] === '-' ? 'decrement' : 'increment', by: step[2] };
    if (!replaces) return addition === '' ? null : { op: way, text: addition };
    if (typeof flags === 'string') return null;
    const version = detail.version ?? undefined;
    if (way === 'text') return { op: 'replace', text, flags, version };
    if (base64 !== null) return { op: 'replace', base64, flags, version };
    return flags === undefined ? null : { flags, version };
  }
  const write = writeOf();
  const countAction = step?.[1] === '-' ? 'Decrement' : 'Increment';

  return (
    <>
      <ChangeForm
        {...form}
        label="Edit the value"
        action={replaces ? 'Save' : way === 'count' ? countAction : WAYS[way]}
        ready={write !== null}
        onSubmit={() => write && send(write, 'Saved')}
      >
        <SegmentedControl
          size="xs"
          aria-label="How to change the value"
          data={ways.map((value) => ({ value, label: WAYS[value] }))}
          value={way}
          onChange={(chosen) => {
            setWay(chosen as Way);
            setBase64(null);
          }}
        />
        {way === 'text' && <ExactTextarea label="New value" rows={12} autoFocus value={text} onChange={setText} />}
        {way === 'file' && whyNot && <Notice>{whyNot}</Notice>}
        {way === 'file' && <ValueFile label="Replace the bytes with a file's" onChange={setBase64} />}
        {(way === 'append' || way === 'prepend') && (
          <ExactTextarea label={`Text to ${way}`} value={addition} onChange={setAddition} />
        )}
        {way === 'count' && (
          <TextInput
            label="Change by"
            description="A negative number decrements"
            value={by}
            error={step ? null : 'Write a whole number'}
            onChange={(event) => setBy(event.currentTarget.value)}
          />
        )}
        <Group align="flex-end" justify="space-between">
          {replaces && detail.flags !== null && (
            <NumberInput
              label="Flags"
              size="xs"
              w={130}
              hideControls
              allowDecimal={false}
              allowNegative={false}
              max={MAX_FLAGS}
              clampBehavior="strict"
              value={flags ?? detail.flags}
              onChange={setFlags}
            />
          )}
          <Text size="xs" c="dimmed">
            The expiry is kept.
            {replaces &&
              detail.version === null &&
              ' This value has no version, so a change made meanwhile is overwritten.'}
          </Text>
        </Group>
        {changed && replaces && <Notice tone="warning">The value is now as shown below. Saving replaces it.</Notice>}
      </ChangeForm>
      {(changed || way !== 'text') && <ValueViewer value={detail.value} rawUrl={rawUrl} />}
    </>
  );
}
