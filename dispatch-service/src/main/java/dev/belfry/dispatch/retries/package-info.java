/** What follows from a provider's answer: an outcome, another try, a wait or a dead letter. */
@NullMarked
package dev.belfry.dispatch.retries;

import org.jspecify.annotations.NullMarked;
