<%@ page session="false" contentType="text/plain" %><%= request.getInputStream().transferTo(java.io.OutputStream.nullOutputStream()) %>
