package org.adderc.tests.architecture;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import java.util.Arrays;
import java.util.List;

/** The Maven modules: which packages each one owns, and which modules it may use. */
enum ProjectModule {
  IR,
  FRONTEND_ONNX,
  PASSES,
  BACKEND_CPU,
  BACKEND_GPU,
  DATA,
  ENGINE,
  CONVERT,
  TRAIN,
  RUNTIME,
  CONSOLE,
  CLI;

  DescribedPredicate<JavaClass> classes() {
    return switch (this) {
      case IR -> resideInAnyPackage("org.adderc.core", "org.adderc.ir..");
      case FRONTEND_ONNX -> resideInAnyPackage("org.adderc.onnx..");
      case PASSES -> resideInAnyPackage("org.adderc.passes..");
      case BACKEND_CPU -> resideInAnyPackage("org.adderc.cpu..");
      case BACKEND_GPU -> resideInAnyPackage("org.adderc.gpu..");
      case DATA -> resideInAnyPackage("org.adderc.data..");
      case ENGINE -> resideInAnyPackage("org.adderc.engine..");
      case CONVERT -> resideInAnyPackage("org.adderc.convert..");
      case TRAIN -> resideInAnyPackage("org.adderc.train..");
      case RUNTIME -> resideInAnyPackage("org.adderc", "org.adderc.runtime..");
      case CONSOLE -> resideInAnyPackage("org.adderc.console..");
      case CLI -> resideInAnyPackage("org.adderc.cli..");
    };
  }

  private List<ProjectModule> dependencies() {
    return switch (this) {
      case IR -> List.of();
      case FRONTEND_ONNX, PASSES, BACKEND_CPU, BACKEND_GPU, DATA -> List.of(IR);
      case ENGINE -> List.of(PASSES, BACKEND_CPU, DATA);
      case CONVERT -> List.of(ENGINE);
      case TRAIN -> List.of(ENGINE, FRONTEND_ONNX);
      case RUNTIME -> List.of(CONVERT, TRAIN);
      case CONSOLE -> List.of(RUNTIME);
      case CLI -> List.of(CONSOLE, BACKEND_GPU);
    };
  }

  /** The classes of this module, of its dependencies, and of theirs. */
  DescribedPredicate<JavaClass> usableClasses() {
    DescribedPredicate<JavaClass> usable = classes();
    for (ProjectModule dependency : dependencies()) {
      usable = usable.or(dependency.usableClasses());
    }
    return usable.as("belong to %s or to a module that it uses", this);
  }

  static DescribedPredicate<JavaClass> classesOfAnyModule() {
    return DescribedPredicate.describe(
        "in a module's packages",
        type -> Arrays.stream(values()).anyMatch(module -> module.classes().test(type)));
  }
}
