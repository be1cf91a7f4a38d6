import { expect, type Page } from '@playwright/test';

/** Fills in and sends the login form. */
export async function logIn(page: Page, name: string, password: string) {
  await expect(page.getByRole('heading', { name: 'Log in' })).toBeVisible();
  // The server draws this form, and until React has taken it over, the browser would send it by itself.
  await page.waitForFunction(() => Object.keys(document.forms[0] ?? {}).some((key) => key.startsWith('__reactProps')));
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Password', { exact: true }).fill(password);
  await page.getByRole('button', { name: 'Log in' }).click();
}

/** Types a search, and waits out the pause after which it reaches the URL and the list. */
export async function searchKeys(page: Page, text: string) {
  await page.getByLabel('Search keys').fill(text);
  await expect(page).toHaveURL(({ searchParams }) => (searchParams.get('q') ?? '') === text);
}
