import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { Fault, isFault } from '@/lib/model/fault';
import { formatBytes } from '@/lib/model/units';

const CHUNK_BYTES = 64 * 1024;

/** A request's body, held on disk so that a job can outlive the request. */
export interface Upload {
  bytes: number;
  chunks(onRead: (bytes: number) => void): AsyncGenerator<Buffer>;
  close(): Promise<void>;
}

async function* chunksOf(file: FileHandle, onRead: (bytes: number) => void): AsyncGenerator<Buffer> {
  for (let position = 0; ; ) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    onRead(position);
    yield buffer.subarray(0, bytesRead);
  }
}

function cannotHold(error: NodeJS.ErrnoException): never {
  throw new Fault('storage', `Could not hold the upload in the data folder (${error.code}). Nothing was changed.`);
}

export async function receiveUpload(request: Request, folder: string, maxBytes: number): Promise<Upload> {
  const tooLarge = new Fault('too-large', `An import is at most ${formatBytes(maxBytes)}. Export smaller matches.`);
  if (Number(request.headers.get('content-length')) > maxBytes) throw tooLarge;
  const path = join(folder, `upload-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600).catch(cannotHold);
  let bytes = 0;
  try {
    // Without a name, the file goes with its handle: not even a crash leaves cached values on disk.
    await unlink(path).catch(cannotHold);
    const reader = request.body?.getReader();
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
      bytes += chunk.value.length;
      if (bytes > maxBytes) throw tooLarge;
      await file.appendFile(chunk.value).catch(cannotHold);
    }
  } catch (error) {
    await file.close();
    throw isFault(error) ? error : new Fault('bad-request', 'The upload broke off. Nothing was changed.');
  }
  return { bytes, chunks: (onRead) => chunksOf(file, onRead), close: () => file.close() };
}
