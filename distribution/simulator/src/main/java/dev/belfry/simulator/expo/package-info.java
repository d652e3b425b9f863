/** The stand-in for Expo's push and receipts API. */
@NullMarked
package dev.belfry.simulator.expo;

import org.jspecify.annotations.NullMarked;
