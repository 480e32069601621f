package org.adderc.gpu.tornado;

import java.lang.foreign.MemorySegment;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.adderc.gpu.run.PoclSignals;

/**
 * Calls the generated classes, which alone name TornadoVM's types, through interfaces of the same
 * methods. All calls are made on one thread, since TornadoVM opens a queue for each that it sees.
 */
final class Generated {
  private static final Executor THREAD =
      Executors.newSingleThreadExecutor(
          Thread.ofPlatform().daemon().name("adderc-tornado").factory());

  /** As Devices.java.txt. */
  interface Devices {
    int count();

    String describe(int index);

    String type(int index);

    String backend(int index);

    boolean isFpga(int index);

    long maxGroupSize(int index);

    long localBytes(int index);
  }

  /** As Pipeline.java.txt. */
  interface Network {
    List<MemorySegment> weights();

    List<MemorySegment> inputs();

    List<MemorySegment> outputs();

    void run();

    Map<String, Long> profile();

    void close();
  }

  private Generated() {}

  static Devices devices() {
    Map<String, String> source = Map.of("Devices", TornadoSources.devices(Compilation.PACKAGE));
    Compilation classes = new Compilation(source, Sdk.requireApi());
    PoclSignals.leaveToJvm();
    return as(Devices.class, call(() -> classes.get("Devices").getConstructor().newInstance()));
  }

  static Network network(Map<String, String> sources, int device) {
    Compilation classes = new Compilation(sources, Sdk.requireApi());
    return as(
        Network.class,
        call(() -> classes.get("Network").getConstructor(int.class).newInstance(device)));
  }

  private static <T> T as(Class<T> type, Object target) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (_, method, arguments) ->
                call(
                    () ->
                        target
                            .getClass()
                            .getMethod(method.getName(), method.getParameterTypes())
                            .invoke(target, arguments))));
  }

  private static Object call(Callable<Object> work) {
    FutureTask<Object> task = new FutureTask<>(work);
    // Unlike get, join outlasts an interrupt, so the arrays are never left to a running kernel.
    CompletableFuture.runAsync(task, THREAD).join();
    if (task.state() == Future.State.FAILED) {
      throw Failures.explain(task.exceptionNow());
    }
    return task.resultNow();
  }
}
