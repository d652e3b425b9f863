/** The fault drill: break everything under load, and then account for every notification. */
@NullMarked
package dev.belfry.benchmarks.drill;

import org.jspecify.annotations.NullMarked;
