// Runs the Expo example with a stand-in for expo-notifications, which needs a phone.
// The argument is JSON: the example's options, the token, and what happens after the start.
const Module = require('node:module');
const { example, options, jwt, token, freshToken, launchedBy, signOut } = JSON.parse(process.argv[2]);

const listeners = {};
const listen = (event) => (listener) => {
  listeners[event] = listener;
  return { remove: () => delete listeners[event] };
};
const phone = {
  getDevicePushTokenAsync: async () => ({ type: 'ios', data: token }),
  addPushTokenListener: listen('token'),
  addNotificationReceivedListener: listen('received'),
  addNotificationResponseReceivedListener: listen('tap'),
  // On iOS the library gives the payload's top-level "body" as the content's data.
  getLastNotificationResponse: () =>
    launchedBy ? { notification: { request: { content: { data: launchedBy.body } } } } : null,
};
const load = Module._load;
Module._load = (name, ...rest) => (name === 'expo-notifications' ? phone : load(name, ...rest));

const onError = (error) => {
  console.error(error);
  process.exitCode = 1;
};
require(example)
  .startBelfry({ ...options, userToken: async () => jwt, onError })
  .then((session) => {
    if (freshToken) {
      listeners.token({ type: 'ios', data: freshToken });
    }
    return signOut && session.signOut();
  })
  .catch(onError);
