import assert from 'node:assert/strict';
import { api, field, key, open, origin, phone, press, region, review, scenario, sees } from '../browser.mjs';

const focused = (page) => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

async function tabTo(page, name) {
  for (let presses = 0; await focused(page) !== name; presses++) {
    assert.ok(presses < 60, `Tab never reaches ${name}`);
    await page.keyboard.press('Tab');
  }
}

scenario('a newcomer gets a push with its avatar in one click', async (page) => {
  await open(page);
  assert.ok(!page.url().includes(key));

  await press(page, 'Send me a push');

  await sees(phone(page), 'Are you coming tonight?');
  await page.waitForFunction(() => document.querySelector('img.avatar')?.naturalWidth === 256);
  await region(page, 'Sent').locator('strong', { hasText: /^1$/ }).waitFor();
  await region(page, 'Credentials').getByRole('row', { name: /FCM ok/ }).waitFor();

  await phone(page).getByRole('button').click();
  await sees(page.getByRole('dialog'), '"mutable-content"');
  await page.keyboard.press('Escape');
  await region(page, 'Opened').locator('strong', { hasText: /^1$/ }).waitFor();
  await page.getByRole('link', { name: 'Follow the last push' }).click();
  await sees(region(page, 'Timeline'), 'The user opened it.');
  await review(page, 'notification');
});

scenario('the overview counts what was not sent, and why', async (page) => {
  await api('PATCH', '/v1/preferences/asleep', { enabled: false });
  await api('POST', '/v1/notifications', { to: { users: ['asleep', 'nobody', 'no-one'] }, body: 'Hi' });
  await open(page);
  await sees(phone(page), 'Are you coming');
  for (const text of ['Fitness Squad', 'Your ride is here', 'Just landed']) {
    await press(page, 'Send me a push');
    await sees(phone(page), text);
    await page.locator('button[aria-busy]').waitFor({ state: 'detached' });
  }

  await region(page, 'Sent').locator('strong', { hasText: /^4$/ }).waitFor();
  await region(page, 'Suppressed').locator('strong', { hasText: /^3$/ }).waitFor();
  await sees(region(page, 'Why they were not sent'), 'no-device');
  await review(page, 'overview');
  await page.getByRole('radio', { name: 'Week' }).check();
  await page.locator('[role=slider][aria-valuemax="168"]').first().waitFor();
  await page.emulateMedia({ colorScheme: 'dark' });
  await review(page, 'overview-dark');
});

scenario('everything is within reach of the keyboard', async (page) => {
  await page.goto(`${origin}/console/`);
  await field(page, 'Admin key').waitFor();
  await page.keyboard.type('wrong\n');
  await page.getByRole('alert').waitFor();
  await review(page, 'sign-in');
  await page.keyboard.type(`${key}\n`);

  const chart = page.getByRole('slider', { name: 'Sent over time' });
  await chart.waitFor();
  await tabTo(page, 'Sent over time');
  await page.keyboard.press('Home');
  assert.match(await chart.getAttribute('aria-valuetext'), /^\d\d:\d\d: 0$/);

  await tabTo(page, 'Compose');
  await page.keyboard.press('Enter');
  await page.locator('h1:focus', { hasText: 'Compose' }).waitFor();
  await tabTo(page, 'Send test');
  await page.keyboard.press('Enter');
  await sees(region(page, 'Send a test'), 'The provider took it.');
  assert.equal(await focused(page), 'Send test');

  await tabTo(page, 'Sign out');
  await page.keyboard.press('Enter');
  await field(page, 'Admin key').waitFor();
  assert.ok(!(await page.evaluate(() => JSON.stringify([sessionStorage, localStorage, document.cookie]))).includes(key));
});

scenario('a service that is away blanks only its own part, until it is back', async (page) => {
  await page.route('**/v1/providers', (route) => route.fulfill({ status: 502, body: '<h1>Bad Gateway</h1>' }));
  await open(page);
  await sees(region(page, 'Credentials'), 'Belfry answered with status 502.');
  await region(page, 'Sent').waitFor();

  const paused = { provider: 'apns', environment: 'production', state: 'paused', detail: 'InvalidProviderToken', since: '2026-01-15T12:00:00Z', inFlight: 0, backlog: 1200 };
  await page.route('**/v1/providers', (route) => route.fulfill({ json: { items: [paused] } }));
  await region(page, 'Credentials').getByRole('row', { name: /paused.*InvalidProviderToken.*1,200/ }).waitFor();
  assert.equal(await page.getByRole('alert').count(), 0);
});

scenario('the chosen app is named in every request, also after a reload', async (page) => {
  const apps = await api('GET', '/v1/stats/apps');
  apps.items.push({ name: 'shop', isDefault: false, providers: [], categories: [] });
  await page.route('**/v1/stats/apps', (route) => route.fulfill({ json: apps }));
  await page.route('**/v1/templates?*', (route) => route.fulfill({ json: { items: [{ name: `of ${route.request().headers()['belfry-app']}`, version: 1 }] } }));
  await open(page, 'Templates');
  await sees(page, 'of demo');

  await field(page, 'App').selectOption('shop');
  await sees(page, 'of shop');
  await page.reload();
  await sees(page, 'of shop');
});

scenario('outside demo mode there is no phone, and a narrow screen works', async (page) => {
  await page.route('**/v1/simulator', (route) => route.fulfill({ json: { enabled: false } }));
  await open(page, 'Compose');
  await region(page, 'Preview').locator('.banner').waitFor();

  assert.equal(await page.getByRole('complementary').count(), 0);
  await review(page, 'narrow');
}, { viewport: { width: 390, height: 844 } });
