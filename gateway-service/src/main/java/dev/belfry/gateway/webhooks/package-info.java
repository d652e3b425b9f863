/** Outcomes for backends that do not read Kafka, signed as Standard Webhooks specifies. */
@NullMarked
package dev.belfry.gateway.webhooks;

import org.jspecify.annotations.NullMarked;
