/** Keeps requests to URLs that users supply away from the operator's own network. */
@NullMarked
package dev.belfry.kit.guard;

import org.jspecify.annotations.NullMarked;
