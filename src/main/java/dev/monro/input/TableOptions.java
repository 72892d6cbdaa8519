package dev.monro.input;

import dev.monro.input.format.DecimalMark;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** How to read a table, for every model that has one. */
public record TableOptions(
    @Setting(
            value = Setting.AUTO,
            doc = "The table's decimal mark, for when its numbers do not show it.")
        @Nullable DecimalMark decimalMark,
    @Setting(
            value = Setting.AUTO,
            doc =
                "The encoding of a text table that is not Unicode, such as windows-1251, GBK or"
                    + " Shift_JIS.")
        @Nullable String encoding,
    @Setting(value = Setting.AUTO, doc = "The sheet of a workbook; the one that has the columns.")
        @Nullable String sheet) {
  public static final TableOptions AUTO = new TableOptions(null, null, null);

  /** Returns the options for a small table beside the main one, whose sheet it does not share. */
  public TableOptions withoutSheet() {
    return new TableOptions(decimalMark, encoding, null);
  }

  public @Nullable Charset charset() {
    if (encoding == null) {
      return null;
    }
    try {
      Charset named = Charset.forName(encoding.strip());
      // What Windows saves as Shift-JIS has characters, such as circled digits, that the standard
      // lacks.
      return named.name().equals("Shift_JIS") ? Charset.forName("windows-31j") : named;
    } catch (IllegalArgumentException e) {
      throw BadInputException.about(
          "encoding",
          "is "
              + Wording.quote(encoding)
              + ", which is not a known encoding. Write one such as UTF-8, windows-1251, GBK or"
              + " Shift_JIS.");
    }
  }
}
