import { z } from 'zod';

/** What a schema says about a setting beyond its type. The schemas themselves never read a file. */
export interface Marks {
  secret?: boolean;
  pem?: boolean;
  path?: boolean;
}

/** A password, token or private URL. It gets a `...File` twin in the settings file, and `check` masks it. */
export const Secret = z.string().meta({ secret: true });

/** PEM text. The settings file may name a file to read it from instead. */
export const Pem = z.string().meta({ pem: true });
export const SecretPem = z.string().meta({ pem: true, secret: true });

/** A file or folder. In the settings file it is relative to that file. */
export const Path = z.string().min(1, 'The path is empty').meta({ path: true });
