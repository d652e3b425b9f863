/** Reactive Messaging's Kafka connector, set up so that it loses and repeats nothing. */
@NullMarked
package dev.belfry.kit.channels;

import org.jspecify.annotations.NullMarked;
