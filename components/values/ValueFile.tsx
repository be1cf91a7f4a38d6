import { FileInput } from '@mantine/core';
import { useState } from 'react';
import { formatBytes } from '@/lib/model/units';

/** As base64, this fits a request's 4 MB. */
const MAX_FILE_BYTES = 3 * 1024 * 1024 - 1024;

/** Gives the bytes of a chosen file as base64, or null while there are none. */
export function ValueFile({ label, onChange }: { label: string; onChange: (base64: string | null) => void }) {
  const [error, setError] = useState<string | null>(null);

  function choose(file: File | null) {
    onChange(null);
    const tooLarge = file !== null && file.size > MAX_FILE_BYTES;
    setError(
      tooLarge ? `The file is ${formatBytes(file.size)}; it must be under ${formatBytes(MAX_FILE_BYTES)}.` : null,
    );
    if (!file || tooLarge) return;
    const reader = new FileReader();
    reader.onload = () => onChange(/;base64,([^,]*)$/.exec(String(reader.result))?.[1] ?? '');
    reader.onerror = () => setError('The browser could not read the file.');
    reader.readAsDataURL(file);
  }

  return <FileInput label={label} placeholder="Choose a file" error={error} onChange={choose} />;
}
