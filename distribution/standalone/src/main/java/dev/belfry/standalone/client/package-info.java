/** How a command finds a running Belfry, calls its public API and shows the answers. */
@NullMarked
package dev.belfry.standalone.client;

import org.jspecify.annotations.NullMarked;
