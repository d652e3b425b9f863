/** What was accepted, and what became of it for each recipient. */
@NullMarked
package dev.belfry.gateway.history;

import org.jspecify.annotations.NullMarked;
