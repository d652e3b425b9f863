/** Expo's push service: batches, tickets, and the receipts that follow them. */
@NullMarked
package dev.belfry.dispatch.expo;

import org.jspecify.annotations.NullMarked;
