/** Shows the requests that a notification would become, and sends nothing. */
@NullMarked
package dev.belfry.dispatch.previews;

import org.jspecify.annotations.NullMarked;
