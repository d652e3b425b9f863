import assert from 'node:assert/strict';
import { api, field, firstItem, open, phone, press, region, review, scenario, sees } from '../browser.mjs';

const row = (page, text) => region(page, 'Letters').getByRole('row', { name: text });

scenario('a dead letter shows its original as text, and can be discarded', async (page) => {
  await open(page, 'Dead letters');
  await row(page, 'invalid-request').waitFor();
  await review(page, 'dead-letters');

  await row(page, 'invalid-request').getByRole('button', { name: 'Inspect' }).click();
  await sees(page.getByRole('dialog').locator('pre'), '<img src=x onerror=alert(1)> is not JSON');
  await review(page, 'dead-letter');

  await press(page, 'Discard');
  await press(page, 'Discard it');
  await row(page, 'invalid-request').waitFor({ state: 'detached' });
});

scenario('only the letters that pass the filter are replayed', async (page) => {
  await api('POST', '/v1/notifications', { id: 'too-large', to: { users: ['demo-user'] }, body: 'Hi', data: { blob: 'x'.repeat(5000) } });
  await api('PUT', '/v1/templates/late', { body: 'Better late than never' });
  const { id: untouched } = await firstItem('/v1/dead-letters?notificationId=too-large');
  await open(page, 'Dead letters');
  await row(page, 'too-large').waitFor();

  await field(page, 'Reason').fill('template-failed');
  await press(page, 'Filter');
  await row(page, 'too-large').waitFor({ state: 'detached' });
  await press(page, 'Replay all that match');
  await press(page, 'Replay them');

  await sees(page, 'Replayed 1 letter.');
  await sees(phone(page), 'Better late than never');
  assert.deepEqual((await api('GET', '/v1/dead-letters')).items.map(({ id }) => id), [untouched]);

  await page.goBack();
  await row(page, 'too-large').getByRole('checkbox').check();
  await Promise.all([page.waitForResponse('**/replay'), press(page, 'Replay selected')]);
  assert.ok(!(await api('GET', '/v1/dead-letters')).items.some(({ id }) => id === untouched));
});
