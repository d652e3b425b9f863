/** The threads and senders that a user does not want to hear from. */
@NullMarked
package dev.belfry.preference.mutes;

import org.jspecify.annotations.NullMarked;
