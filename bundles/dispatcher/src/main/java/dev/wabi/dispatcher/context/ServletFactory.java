package dev.wabi.dispatcher.context;

import javax.servlet.Servlet;
import javax.servlet.ServletException;

/** Makes a servlet that has not been initialised yet. */
@FunctionalInterface
public interface ServletFactory {
    Servlet create() throws ServletException;
}
