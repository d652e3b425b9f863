/** How a service starts, what it runs, and how it stops. */
@NullMarked
package dev.belfry.kit;

import org.jspecify.annotations.NullMarked;
