package dev.belfry.dispatch.previews;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Provider;
import dev.belfry.dispatch.payload.Rendered;
import dev.belfry.dispatch.payload.Unsendable;
import dev.belfry.dispatch.payload.Warning;
import dev.belfry.dispatch.payload.Wording;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one provider would be sent, or why it could not be. */
record Preview(
    Provider provider,
    @Nullable Wording text,
    @Nullable Map<String, String> headers,
    @Nullable JsonNode body,
    @Nullable Integer size,
    @Nullable Integer limit,
    List<Note> warnings,
    @Nullable Failure failure) {

  record Note(Warning code, String detail) {}

  /** As the delivery's {@code failed} outcome would give it. */
  record Failure(String reason, String detail) {}

  static Preview of(Provider provider, Rendered request, Wording text) {
    return new Preview(
        provider,
        text,
        request.headers(),
        request.body(),
        request.size(),
        request.limit(),
        request.warnings().stream().map(code -> new Note(code, code.detail())).toList(),
        null);
  }

  static Preview of(Provider provider, Unsendable cause) {
    Failure failure = new Failure(cause.reason(), cause.detail());
    return new Preview(provider, null, null, null, null, null, List.of(), failure);
  }
}
