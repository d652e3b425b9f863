/** Each user's feed of notifications, with live updates. */
@NullMarked
package dev.belfry.gateway.inbox;

import org.jspecify.annotations.NullMarked;
