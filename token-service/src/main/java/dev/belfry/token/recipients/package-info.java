/** Turns each request's audience into recipients: users with their devices. */
@NullMarked
package dev.belfry.token.recipients;

import org.jspecify.annotations.NullMarked;
