/**
 * The records between the services as version 0.1.0 published them, for programs written against
 * it. Belfry itself uses those of the {@code pipeline} module, whose JSON only adds to theirs.
 */
@NullMarked
package dev.belfry.contract.pipeline;

import org.jspecify.annotations.NullMarked;
