import { useMutation } from '@tanstack/react-query';
import { z } from 'zod';
import type { LoginRequest } from '@/lib/model/access';
import { api, leaveFor } from './api';
import { returnPathOf } from './return-path';

const Done = z.object({});

export const useLogIn = (next: string | null) =>
  useMutation({
    mutationFn: (body: z.infer<typeof LoginRequest>) => api('/login', Done, { method: 'POST', body }),
    onSuccess: () => leaveFor(returnPathOf(next)),
  });

export const useLogOut = () =>
  useMutation({ mutationFn: () => api('/login', Done, { method: 'DELETE' }), onSuccess: () => leaveFor('/login') });
