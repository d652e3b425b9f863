/** A step of the build; none of it ships. */
@NullMarked
package dev.belfry.archive;

import org.jspecify.annotations.NullMarked;
