import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A day's profit from papers bought at 3 and sold at 5, with exponential demand of mean 100. */
public final class Newsvendor {
  private Newsvendor() {}

  public static void main(String[] arguments) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      double order = number(line, "order");
      Random random = new Random((long) number(line, "seed"));
      double[] profits = new double[(int) number(line, "samples")];
      for (int i = 0; i < profits.length; i++) {
        profits[i] = 5 * Math.min(order, -100 * Math.log1p(-random.nextDouble())) - 3 * order;
      }
      System.out.println("{\"values\": " + java.util.Arrays.toString(profits) + "}");
    }
  }

  private static double number(String json, String key) {
    Matcher found = Pattern.compile("\"" + key + "\": *([-+.\\deE]+)").matcher(json);
    if (!found.find()) {
      throw new IllegalArgumentException("no " + key + " in " + json);
    }
    return Double.parseDouble(found.group(1));
  }
}
