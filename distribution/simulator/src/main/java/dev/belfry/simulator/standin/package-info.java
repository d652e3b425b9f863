/** The course of a request that all providers share: examine, script, record, answer. */
@NullMarked
package dev.belfry.simulator.standin;

import org.jspecify.annotations.NullMarked;
