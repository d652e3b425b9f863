/** What the avatar cache saves a phone. */
@NullMarked
package dev.belfry.benchmarks.avatars;

import org.jspecify.annotations.NullMarked;
