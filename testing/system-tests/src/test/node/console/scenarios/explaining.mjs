import assert from 'node:assert/strict';
import { MARKUP, api, field, open, press, region, register, review, scenario, sees } from '../browser.mjs';

async function search(page, id) {
  await page.getByRole('navigation').getByRole('link', { name: 'Explain' }).click();
  await field(page, 'User or notification id').fill(id);
  await press(page, 'Search');
}

scenario('a user’s page says why they did not get it', async (page) => {
  const user = 'did:plc/<b>ann</b> #1?&%';
  const preferences = `/v1/preferences/${encodeURIComponent(user)}`;
  await register(user);
  await api('PATCH', preferences, { categories: { like: { enabled: false } }, quietHours: [{ from: '22:00', to: '07:00', days: ['sat'], action: 'silence' }] });
  await api('PUT', `${preferences}/mutes/thread/${encodeURIComponent(MARKUP)}`);
  await api('POST', '/v1/notifications', [
    { id: 'like-1', to: { users: [user] }, category: 'like', body: 'Sam liked your post' },
    { id: MARKUP, to: { users: [user] }, category: 'chat-message', thread: MARKUP, body: 'Hi' },
    { id: 'follow-1', to: { users: [user] }, category: 'follow', body: 'Sam follows you' },
  ]);
  await open(page);

  await search(page, user);

  await page.getByRole('heading', { name: `User ${user}` }).waitFor();
  for (const words of ['The user has turned this off.', 'The user has muted this thread', 'The provider took it.']) {
    await sees(region(page, 'Timeline'), words);
  }
  await sees(region(page, 'Devices'), 'Europe/Berlin');
  await sees(region(page, 'Preferences'), MARKUP);
  await sees(region(page, 'Preferences'), '22:00 to 07:00, sat (silence)');
  await region(page, 'Preferences').getByRole('row', { name: /like off/ }).waitFor();
  await review(page, 'user');

  await search(page, MARKUP);
  await page.getByRole('heading', { name: `Notification ${MARKUP}` }).waitFor();
  await region(page, 'Timeline').getByRole('link', { name: user }).waitFor();
  assert.equal(await page.locator('main img, main b').count(), 0);
});

scenario('an unknown id is a user with no device, and an ambiguous one asks', async (page) => {
  await open(page);
  await search(page, 'stranger');
  await sees(page, 'No device is active');

  await register('like-1');
  await search(page, 'like-1');
  await sees(page, 'There is both a user like-1 and a notification like-1.');
  await review(page, 'explain');
});
