/** Reads and sets a user's badge count. */
@NullMarked
package dev.belfry.preference.badges;

import org.jspecify.annotations.NullMarked;
