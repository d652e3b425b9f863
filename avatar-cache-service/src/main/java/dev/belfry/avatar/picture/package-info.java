/** Turns an untrusted file into a small square picture, within bounds of memory and time. */
@NullMarked
package dev.belfry.avatar.picture;

import org.jspecify.annotations.NullMarked;
