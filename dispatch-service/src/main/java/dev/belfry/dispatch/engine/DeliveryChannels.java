package dev.belfry.dispatch.engine;

import dev.belfry.kit.kafka.Stages;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** The channels of {@link DeliveryStage}: one for each provider and lane, and the sign-outs. */
@Singleton
class DeliveryChannels {
  private final Stages stages;

  DeliveryChannels(Stages stages) {
    this.stages = stages;
  }

  @Incoming("dispatch-apns")
  CompletionStage<Void> apns(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-apns-bulk")
  CompletionStage<Void> apnsBulk(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-fcm")
  CompletionStage<Void> fcm(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-fcm-bulk")
  CompletionStage<Void> fcmBulk(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-expo")
  CompletionStage<Void> expo(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-expo-bulk")
  CompletionStage<Void> expoBulk(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-web-push")
  CompletionStage<Void> webPush(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-web-push-bulk")
  CompletionStage<Void> webPushBulk(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-email")
  CompletionStage<Void> email(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-email-bulk")
  CompletionStage<Void> emailBulk(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-sms")
  CompletionStage<Void> sms(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-sms-bulk")
  CompletionStage<Void> smsBulk(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("dispatch-sign-outs")
  CompletionStage<Void> signOuts(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }
}
