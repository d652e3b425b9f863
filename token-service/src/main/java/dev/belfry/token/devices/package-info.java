/** The stored devices: what one is, and how they are found, listed and removed. */
@NullMarked
package dev.belfry.token.devices;

import org.jspecify.annotations.NullMarked;
