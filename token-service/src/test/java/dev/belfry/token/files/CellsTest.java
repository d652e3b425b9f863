package dev.belfry.token.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellsTest {
  @Provide
  Arbitrary<String> awkward() {
    return Arbitraries.of(
            "=", "+", "-", "@", "＝", "'", "\"", ",", ";", " ", "\u00a0", "a", "1", ".0", "1E+63",
            "null", "#N/A")
        .list()
        .ofMinSize(1)
        .ofMaxSize(6)
        .map(parts -> String.join("", parts));
  }

  @Property(tries = 3000, seed = "5")
  void whatIsWrittenIsReadBack(@ForAll("awkward") String value) {
    String row = "first," + Csv.quote(Cells.write(value)) + ",last";

    List<String> cells = Csv.split(row, ',').orElseThrow();

    assertThat(cells).hasSize(3);
    assertThat(Cells.read("user", cells.get(1), true)).isEqualTo(value);
  }

  @Property(tries = 3000, seed = "6")
  void noCellBeginsAsAFormulaWhicheverDelimiterSplitsIt(@ForAll("awkward") String value) {
    assertThat(Cells.write(value)).doesNotContainPattern("(^|;)[ ]*[=+@＝-]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.23E+63",
        "1,23E+63",
        "4E+15",
        "1.23e63",
        "#NAME?",
        "#N/A",
        "#####",
        "42.0",
        "1,042",
        "1234567890123450000000000000000000000000000000000000000000000000"
      })
  void reportsWhatASpreadsheetHasMangled(String cell) {
    assertThatThrownBy(() -> Cells.read("user", cell, true))
        .hasMessageStartingWith("user was mangled by a spreadsheet");
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {
        "12e345, 12e345",
        "1e10, 1e10",
        "007, 007",
        "=\"007\", 007",
        "'t Hooft, 't Hooft",
        "NULL,"
      })
  void readsOrdinaryCells(String cell, String value) {
    assertThat(Cells.read("user", cell, true)).isEqualTo(value);
  }
}
