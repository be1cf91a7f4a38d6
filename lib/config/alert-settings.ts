import { z } from 'zod';
import { Rule } from './rule-settings';

export const AlertSettings = z.strictObject({ rules: z.array(Rule).default([]) });
