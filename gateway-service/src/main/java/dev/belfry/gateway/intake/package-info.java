/** Takes requests from HTTP and Kafka, checks them, drops repeats and starts them on their way. */
@NullMarked
package dev.belfry.gateway.intake;

import org.jspecify.annotations.NullMarked;
