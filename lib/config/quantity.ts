import { z } from 'zod';

/** An amount with a unit, as a whole number of the smallest unit. Zero needs no unit. */
export const quantity = (units: Map<string, number>, advice: string) =>
  z.union([z.string(), z.number()], advice).transform((written, context) => {
    const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*([a-z]*)$/i.exec(String(written).trim()) ?? [];
    const factor = units.get(unit.toLowerCase()) ?? (unit === '' && Number(amount) === 0 ? 0 : Number.NaN);
    const total = Math.round(Number(amount) * factor);
    if (Number.isSafeInteger(total)) return total;
    context.addIssue({ code: 'custom', message: advice });
    return z.NEVER;
  });
