import { z } from 'zod';
import { route } from '@/lib/http/api/route';
import { openApiDocument } from '@/lib/http/openapi/document';

// The build fills this in, so that no route can be left out.
const routeFiles = import.meta.glob('/app/**/route.ts');

export const GET = route(
  { summary: 'This OpenAPI document', needs: 'viewer', reply: z.looseObject({ openapi: z.string() }) },
  ({ settings }) => openApiDocument(routeFiles, settings.publicUrl),
);
