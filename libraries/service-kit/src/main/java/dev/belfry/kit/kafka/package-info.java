/** Kafka: publishing, and the batch stage that every consumer is. */
@NullMarked
package dev.belfry.kit.kafka;

import org.jspecify.annotations.NullMarked;
