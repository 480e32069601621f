package org.adderc.onnx.format;

import java.util.Map;
import java.util.Optional;

/** The operator sets that adderc knows. */
public final class Domains {
  public static final String STANDARD = "";

  /** The newest standard opset whose changes the importers follow. */
  public static final int NEWEST_OPSET = 28;

  public static final String ADDERC = "org.adderc";
  public static final int ADDERC_OPSET = 1;
  public static final String ADDER_CONV = "AdderConv";

  /** ONNX Runtime's own, which has stayed at version 1. */
  public static final String MICROSOFT = "com.microsoft";

  private static final Map<String, Integer> NEWEST =
      Map.of(STANDARD, NEWEST_OPSET, ADDERC, ADDERC_OPSET, MICROSOFT, 1);

  private Domains() {}

  /** The newest version that is read, of a domain that has importers. */
  public static Optional<Integer> newest(String domain) {
    return Optional.ofNullable(NEWEST.get(domain));
  }

  /** The standard domain has two spellings. */
  public static String canonical(String domain) {
    return domain.equals("ai.onnx") ? STANDARD : domain;
  }

  /** An operator's name, with its domain unless that is the standard one. */
  public static String qualified(String domain, String type) {
    return canonical(domain).equals(STANDARD) ? type : domain + "::" + type;
  }
}
