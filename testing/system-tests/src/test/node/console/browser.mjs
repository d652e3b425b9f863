// Chromium on the console of the Belfry at BELFRY_URL, and that Belfry's API beside it.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { after, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import axe from 'axe-core';
import { chromium } from 'playwright-core';

export const { BELFRY_URL: origin, BELFRY_ADMIN_KEY: key } = process.env;

/** Text that would show as something else, or run, if it were ever taken for markup. */
export const MARKUP = '<img src=x onerror=alert(1)> Tom & Jerry\'s <3';

const PATIENCE_MILLIS = 45_000;

const executablePath = process.env.PATH.split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);
assert.ok(executablePath, 'Chromium must be on the PATH');

const browser = await chromium.launch({
  executablePath,
  args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
});
after(() => browser.close());

/** A test in a fresh tab. It also fails on a script error, a breach of the policy, or a call to another host. */
export function scenario(name, steps, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, locale: 'en-GB', timezoneId: 'Europe/Berlin', reducedMotion: 'reduce', ...options });
    context.setDefaultTimeout(PATIENCE_MILLIS);
    const page = await context.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('console', (line) => /Content Security Policy|Trusted/.test(line.text()) && faults.push(line.text()));
    page.on('request', (request) => request.url().startsWith(`${origin}/`) || faults.push(request.url()));
    page.on('dialog', (dialog) => (dialog.type() === 'beforeunload' ? dialog.accept() : faults.push(dialog.message()) && dialog.dismiss()));
    try {
      await steps(page);
    } catch (failure) {
      await screenshot(page, `failed ${name}`);
      throw faults.length > 0 ? new Error(faults.join('\n'), { cause: failure }) : failure;
    } finally {
      await context.close();
    }
    assert.deepEqual(faults, []);
  });
}

/** Opens the link that `belfry up` prints, and then a page from the menu. */
export async function open(page, menuEntry) {
  await page.goto(`${origin}/console#key=${key}`);
  await page.getByRole('heading', { name: 'Overview' }).waitFor();
  if (menuEntry) {
    await page.getByRole('navigation').getByRole('link', { name: menuEntry }).click();
  }
}

export const region = (page, name) => page.getByRole('region', { name, exact: true });
export const field = (page, label) => page.getByLabel(label, { exact: true }).filter({ visible: true });
export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const sees = (place, text) => place.getByText(text).filter({ visible: true }).first().waitFor();
export const phone = (page) => page.getByRole('log');

/** Checks a page against axe's accessibility rules and for sideways scrolling, and keeps a picture of it. */
export async function review(page, name) {
  await page.getByText('Loading…').first().waitFor({ state: 'detached' });
  await page.waitForFunction(() => [...document.images].every((image) => image.complete));
  await screenshot(page, name);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
  assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)), []);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} scrolls sideways`);
}

export function screenshot(page, name) {
  return page.screenshot({ path: join(process.env.SCREENSHOTS, `${name.replace(/\W+/g, '-')}.png`) });
}

export async function api(method, path, body) {
  const response = await fetch(origin + path, {
    method,
    headers: { Authorization: `Bearer ${key}`, 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
  });
  const text = await response.text();
  assert.ok(response.ok, `${method} ${path}: ${text}`);
  return text && JSON.parse(text);
}

/** Waits until a list has something in it. */
export async function firstItem(path) {
  for (const deadline = Date.now() + PATIENCE_MILLIS; Date.now() < deadline; await setTimeout(100)) {
    const [first] = (await api('GET', path)).items;
    if (first) {
      return first;
    }
  }
  assert.fail(`${path} stays empty`);
}

export function register(user) {
  return api('POST', '/v1/devices', { user, provider: 'apns', token: randomBytes(32).toString('hex'), locale: 'de', timeZone: 'Europe/Berlin' });
}
