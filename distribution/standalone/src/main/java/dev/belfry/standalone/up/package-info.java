/** Starts the stores and the services, watches them, and stops them in order. */
@NullMarked
package dev.belfry.standalone.up;

import org.jspecify.annotations.NullMarked;
