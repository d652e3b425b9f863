/** Sends a notification from the command line. */
@NullMarked
package dev.belfry.standalone.send;

import org.jspecify.annotations.NullMarked;
