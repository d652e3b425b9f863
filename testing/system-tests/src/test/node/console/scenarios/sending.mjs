import assert from 'node:assert/strict';
import { MARKUP, api, field, open, phone, press, region, register, review, scenario, sees } from '../browser.mjs';

scenario('the preview is the payload that the phone then gets', async (page) => {
  await open(page, 'Compose');
  const preview = region(page, 'Preview');
  await field(page, 'Title').fill('');
  await field(page, 'Body').fill('Dinner at eight? I know a place.');
  await field(page, 'Sender’s name').fill('Mateo');
  await field(page, 'Sender’s picture URL').fill(`${(await api('GET', '/v1/simulator')).portraitsUrl}Mateo.jpg`);
  await field(page, 'Category').fill('chat-message');
  await preview.locator('img.avatar').waitFor();
  await sees(preview, 'dm.aiff');
  await review(page, 'compose');

  await field(page, 'Body').fill(MARKUP);
  await sees(preview.locator('.banner'), MARKUP);
  await page.getByText('More', { exact: true }).click();
  await field(page, 'Further fields').fill('{"data": {"post": 9007199254740993}}');
  await sees(preview.locator('pre'), '9007199254740993');
  const payloadIn = async (place) => (await place.locator('pre').textContent()).replace(/"notificationId": ".*"/, '').replace(/\n}.*$/, '');
  const previewed = await payloadIn(preview);
  await press(page, 'Send test');
  await phone(page).getByRole('button', { name: MARKUP }).click();
  assert.equal(await payloadIn(page.getByRole('dialog')), previewed);
  await press(page, 'Close');

  await preview.getByRole('radio', { name: 'FCM' }).check();
  await sees(preview, '"chat-messages"');
  await field(page, 'Body').fill('long '.repeat(2000));
  await sees(preview, 'text-cut');
}, { viewport: { width: 1440, height: 950 } });

scenario('a refusal marks the field at fault', async (page) => {
  await open(page, 'Compose');
  await page.getByText('More', { exact: true }).click();
  await field(page, 'Image URL').fill('parcel.jpg');

  await press(page, 'Send test');

  await sees(region(page, 'Send a test'), 'imageUrl must be an http or https URL');
  await page.locator('[name=imageUrl][aria-invalid]:focus').waitFor();
});

scenario('a campaign’s progress is live', async (page) => {
  const readers = Array.from({ length: 30 }, (unused, at) => `reader-${at}`);
  await Promise.all(readers.slice(2).map(register));
  await api('POST', '/v1/topics/news/members', { add: readers });
  await open(page, 'Compose');
  await field(page, 'Topic').fill('news');

  await press(page, 'Review campaign');
  await sees(page.getByRole('dialog'), 'It goes to the members of “news”, now.');
  await press(page, 'Start it');

  await sees(region(page, 'Progress'), '28 accepted');
  await sees(region(page, 'Progress'), '2 suppressed');
  await review(page, 'campaign');
  await press(page, 'Next page');
  await page.getByRole('button', { name: 'Previous page' }).waitFor();
  assert.equal(await region(page, 'Timeline').getByRole('listitem').count(), 5);
});

scenario('a campaign is scheduled in the browser’s time zone, and can be cancelled', async (page) => {
  const tomorrow = new Date(Date.now() + 2 * 86_400_000).toISOString().slice(0, 10);
  await open(page, 'Compose');
  await field(page, 'Audience').selectOption('everyone');
  await field(page, 'When').selectOption('instant');
  await field(page, 'Your time').fill('2020-01-01T09:00');
  await press(page, 'Review campaign');
  await sees(page, 'That time has passed.');

  await field(page, 'Your time').fill(`${tomorrow}T09:00`);
  await press(page, 'Review campaign');
  await press(page, 'Start it');
  await sees(region(page, 'Progress'), '1 scheduled');
  const [{ id, request }] = (await api('GET', '/v1/notifications?state=scheduled')).items;
  assert.equal(request.dueAt, `${tomorrow}T03:30:00Z`);

  await page.goBack();
  await region(page, 'Scheduled').getByRole('link', { name: id }).click();
  await press(page, 'Cancel what is unsent');
  await press(page, 'Cancel it');
  await sees(region(page, 'Progress'), '1 cancelled');
}, { timezoneId: 'Asia/Kolkata' });

scenario('a template is written, previewed by locale, versioned, sent and deleted', async (page) => {
  await open(page, 'Templates');
  await page.getByRole('link', { name: 'New template' }).click();
  await field(page, 'Name').fill('order/shipped');
  await press(page, 'Add a variant');
  const variant = page.getByRole('group', { name: 'Variant', exact: true });
  await field(variant, 'Locale').fill('de');
  await field(variant, 'Body').fill('Deine Bestellung ist unterwegs, {{name}}.');
  await field(page, 'Variables').fill(JSON.stringify({ name: MARKUP, order: 7 }));
  await field(page, 'Preview’s locale').fill('de-AT');
  await sees(page.locator('main .banner'), `Deine Bestellung ist unterwegs, ${MARKUP}.`);
  await review(page, 'template');
  await press(page, 'Save');

  await field(region(page, 'Version 1'), 'Title').first().fill('Shipped, {{name}}');
  await press(page, 'Save');
  await region(page, 'Version 2').waitFor();
  await region(page, 'Versions').getByRole('link', { name: 'Version 1' }).click();
  assert.equal(await field(region(page, 'Version 1'), 'Title').first().inputValue(), 'Hello, {{name}}');

  await page.getByRole('link', { name: 'Use in Compose' }).click();
  await sees(region(page, 'Preview').locator('.banner'), 'Shipped, [name]');
  await press(page, 'Send test');
  await sees(phone(page), 'Shipped, [name]');

  await page.goBack();
  await press(page, 'Delete');
  await press(page, 'Delete it');
  await sees(page, 'This app has no templates yet.');
});
