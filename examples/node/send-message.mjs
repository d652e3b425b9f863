// Tells a user about a chat message, through Kafka.
import { randomUUID } from 'node:crypto';
import kafkajs from 'kafkajs';

const [brokers, app, user, text] = process.argv.slice(2);
if (text === undefined) {
  console.error('Usage: node send-message.mjs BROKERS APP USER TEXT');
  process.exit(2);
}

const notification = {
  // Use your message's own id: publishing it again then sends nothing twice.
  id: `message-${randomUUID()}`,
  app,
  to: { users: [user] },
  category: 'chat-message',
  thread: 'conversation-456',
  sender: { id: 'user-7', name: 'Sam' },
  body: text,
  link: 'myapp://chat/456',
};

const kafka = new kafkajs.Kafka({ brokers: brokers.split(','), logLevel: kafkajs.logLevel.ERROR });
const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
await producer.connect();
try {
  await producer.send({
    topic: 'belfry.notifications',
    acks: -1,
    // Any key will do. The user's id keeps their notifications in order.
    messages: [{ key: user, value: JSON.stringify(notification) }],
  });
  console.log(notification.id);
} finally {
  await producer.disconnect();
}
