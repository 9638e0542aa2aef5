package dev.wabi.benchmarks.app.spring;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.web.servlet.support.SpringBootServletInitializer;

/** A Spring Boot WAR with {@link Orders}. */
@SpringBootApplication
public class BootApp extends SpringBootServletInitializer {}
