/** Notifications that wait for the end of quiet hours, or for the user's local time. */
@NullMarked
package dev.belfry.preference.holds;

import org.jspecify.annotations.NullMarked;
