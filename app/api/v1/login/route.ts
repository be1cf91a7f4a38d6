import { z } from 'zod';
import { logIn, logOut } from '@/lib/http/api/login';
import { route } from '@/lib/http/api/route';
import { LoginRequest } from '@/lib/model/access';

export const POST = route(
  { summary: 'Log in with a password', needs: 'nobody', harmless: true, body: LoginRequest, reply: z.object({}) },
  logIn,
);

export const DELETE = route(
  { summary: 'Log out', needs: 'viewer', harmless: true, audit: { action: 'logout' }, reply: z.object({}) },
  logOut,
);
