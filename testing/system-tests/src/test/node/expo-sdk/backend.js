// Reads {"send": [message…]} or {"receipts": [id…]} on standard input, and prints what the SDK returns.
import { json } from 'node:stream/consumers';
import { Expo } from 'expo-server-sdk';

if (!/^http:\/\/127\.0\.0\.1:\d+$/.test(process.env.EXPO_BASE_URL ?? '')) {
  throw new Error('EXPO_BASE_URL must be a Belfry on loopback');
}

const expo = new Expo({ accessToken: process.env.BELFRY_KEY });
const task = await json(process.stdin);

async function send(messages) {
  const chunks = expo.chunkPushNotifications(messages);
  return (await Promise.all(chunks.map((chunk) => expo.sendPushNotificationsAsync(chunk)))).flat();
}

async function receipts(ids) {
  const chunks = expo.chunkPushNotificationReceiptIds(ids);
  return Object.assign({}, ...(await Promise.all(chunks.map((chunk) => expo.getPushNotificationReceiptsAsync(chunk)))));
}

try {
  console.log(JSON.stringify(task.send ? await send(task.send) : await receipts(task.receipts)));
} catch (error) {
  console.log(JSON.stringify({ thrown: { code: error.code, statusCode: error.statusCode, message: error.message } }));
}
