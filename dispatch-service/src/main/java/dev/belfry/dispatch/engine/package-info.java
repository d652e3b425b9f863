/** Takes deliveries from Kafka to their providers, each credential with a sender of its own. */
@NullMarked
package dev.belfry.dispatch.engine;

import org.jspecify.annotations.NullMarked;
