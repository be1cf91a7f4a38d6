import { z } from 'zod';
import { BriefCapture, Capture } from '@/lib/model/capture';
import { CensusResult } from '@/lib/model/census';
import { DeletionResult } from '@/lib/model/deletion';
import { EXPORT_OUTCOME, ExportOutcome } from '@/lib/model/export-outcome';
import { FlushResult, ScanResult } from '@/lib/model/keys';
import { SampleResult } from '@/lib/model/opening';
import { SubscriptionResult } from '@/lib/model/pubsub';
import { ImportResult } from '@/lib/model/transfer';

/** A job's `result`, by its `kind`. */
export const jobResults: Record<string, z.ZodType> = {
  scan: ScanResult,
  sample: SampleResult,
  census: CensusResult,
  deletion: DeletionResult,
  'deletion-preview': DeletionResult,
  flush: FlushResult,
  capture: z.union([Capture, BriefCapture]).describe('Brief while the capture runs'),
  subscription: SubscriptionResult,
  import: ImportResult,
  'import-preview': ImportResult,
  export: z.null(),
  [EXPORT_OUTCOME]: ExportOutcome,
};
