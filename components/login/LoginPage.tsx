'use client';

import { Button, PasswordInput, Stack, TextInput, Title } from '@mantine/core';
import { useSearchParams } from 'next/navigation';
import { Brand } from '@/components/shell/Brand';
import { Notice } from '@/components/ui/Notice';
import classes from '@/components/ui/ui.module.css';
import { useLogIn } from '@/lib/client/use-login';

export function LoginPage() {
  const logIn = useLogIn(useSearchParams().get('next'));
  return (
    <Stack component="main" maw={380} mx="auto" mt="14vh" px="md" gap="sm">
      <Brand />
      {/* POST, so that a form sent before the script has loaded keeps the password out of the URL. */}
      <form
        method="post"
        className={classes.section}
        onSubmit={(event) => {
          event.preventDefault();
          const fields = new FormData(event.currentTarget);
          logIn.mutate({ name: String(fields.get('name')).trim(), password: String(fields.get('password')) });
        }}
      >
        <Stack gap="sm">
          <Title order={1}>Log in</Title>
          <TextInput
            name="name"
            label="Name"
            autoComplete="username"
            autoCapitalize="off"
            required
            withAsterisk={false}
            autoFocus
          />
          <PasswordInput
            name="password"
            label="Password"
            autoComplete="current-password"
            required
            withAsterisk={false}
          />
          {logIn.error && <Notice tone="critical">{logIn.error.message}</Notice>}
          <Button type="submit" loading={logIn.isPending || logIn.isSuccess}>
            Log in
          </Button>
        </Stack>
      </form>
    </Stack>
  );
}
