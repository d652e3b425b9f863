/** The one place where a provider is registered. */
@NullMarked
package dev.belfry.dispatch.connectors;

import org.jspecify.annotations.NullMarked;
