/** Cancelled notifications and erased users, which every service must stop working for. */
@NullMarked
package dev.belfry.kit.withdrawal;

import org.jspecify.annotations.NullMarked;
