package org.adderc.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.Executor;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adderc.core.AddercException;
import org.adderc.cpu.CpuBackend;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.backend.DeviceProvider;
import org.adderc.ir.io.Names;
import org.adderc.ir.reference.ReferenceBackend;

/** Finds a back end by the name that users give it. No driver is loaded until it is asked for. */
public final class Devices {
  public static final String CPU = "cpu";
  public static final String REFERENCE = "reference";

  private static final List<String> BUILT_IN = List.of(CPU, REFERENCE);
  private static final List<String> OPTIONAL = List.of("opencl", "tornado");
  private static final Pattern NUMBERED =
      Pattern.compile("(" + String.join("|", OPTIONAL) + ")(?::(\\d{1,9}))?");

  /**
   * Whether a device can be used.
   *
   * @param detail what runs the kernels, or why nothing can
   */
  public record Availability(String name, boolean usable, String detail) {}

  /** One of the devices that an optional module adds. */
  public record Provided(DeviceProvider provider, int index) {}

  private Devices() {}

  /** Whether this is the name of a kind of device, usable or not. */
  public static boolean isKnown(String device) {
    return isBuiltIn(device) || NUMBERED.matcher(device).matches();
  }

  public static boolean isBuiltIn(String device) {
    return BUILT_IN.contains(device);
  }

  /** The JVM's threads that a device keeps busy, when it is allowed this many. */
  public static int threadsUsed(String device, int threads) {
    return device.equals(CPU) ? threads : 1;
  }

  /** Throws, with the reason, unless a device can be opened. */
  public static void requireUsable(String device) {
    if (!isBuiltIn(device)) {
      find(device);
    }
  }

  public static Backend open(String device, int threads) {
    if (isBuiltIn(device)) {
      return device.equals(CPU) ? new CpuBackend(threads) : new ReferenceBackend();
    }
    Provided provided = find(device);
    return provided.provider().open(provided.index());
  }

  /** The same, with the CPU's helper threads taken from an executor. */
  public static Backend open(String device, int threads, Executor executor) {
    return device.equals(CPU) ? new CpuBackend(threads, executor) : open(device, threads);
  }

  /** For a device that is not built in. Throws, with the reason, unless it can be opened. */
  public static Provided find(String device) {
    try {
      Matcher name = NUMBERED.matcher(device);
      if (!name.matches()) {
        throw new AddercException("there is no such device. Use cpu, reference, opencl or tornado");
      }
      DeviceProvider provider = provider(name.group(1));
      int index = name.group(2) == null ? 0 : Integer.parseInt(name.group(2));
      int count = provider.devices().size();
      if (index >= count) {
        throw new AddercException(
            "the last of its kind is %s:%s; 'adderc devices' lists them"
                .formatted(provider.kind(), count - 1));
      }
      return new Provided(provider, index);
    } catch (AddercException e) {
      throw new AddercException(
          "cannot use the device %s: %s.".formatted(Names.quoted(device), e.getMessage()), e);
    }
  }

  /** Every device that can be used, and every kind of which none can. */
  public static List<Availability> survey() {
    List<Availability> devices = new ArrayList<>();
    for (String device : BUILT_IN) {
      try (Backend backend = open(device, Runtime.getRuntime().availableProcessors())) {
        devices.add(new Availability(device, true, backend.description()));
      }
    }
    for (String kind : OPTIONAL) {
      try {
        List<String> found = provider(kind).devices();
        for (int index = 0; index < found.size(); index++) {
          devices.add(new Availability(kind + ":" + index, true, found.get(index)));
        }
      } catch (AddercException e) {
        devices.add(new Availability(kind, false, String.valueOf(e.getMessage())));
      }
    }
    return List.copyOf(devices);
  }

  private static DeviceProvider provider(String kind) {
    return ServiceLoader.load(DeviceProvider.class, Devices.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .filter(provider -> provider.kind().equals(kind))
        .findFirst()
        .orElseThrow(
            () -> new AddercException("org.adderc:adderc-backend-gpu is not on the class path"));
  }
}
