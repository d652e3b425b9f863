/** Tells how an instance is doing, or what became of a notification. */
@NullMarked
package dev.belfry.standalone.status;

import org.jspecify.annotations.NullMarked;
