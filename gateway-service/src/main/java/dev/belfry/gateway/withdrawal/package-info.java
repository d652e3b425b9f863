/** Cancelling a notification and erasing a user. */
@NullMarked
package dev.belfry.gateway.withdrawal;

import org.jspecify.annotations.NullMarked;
