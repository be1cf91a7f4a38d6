import { z } from 'zod';

// Next runs this file first. Zod probes for `eval` at its first schema, and the Content-Security-Policy forbids that.
z.config({ jitless: true });
