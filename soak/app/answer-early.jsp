<%@ page session="false" contentType="text/plain" %><%
  // Works on for a moment after its answer, so that the next request arrives meanwhile.
  long bytes = request.getInputStream().transferTo(java.io.OutputStream.nullOutputStream());
  String answer = bytes + " " + request.getHeader("Cookie").length() + " ";
  response.setContentLength(answer.length());
  out.print(answer);
  out.flush();
  java.util.concurrent.locks.LockSupport.parkNanos((long) (Math.random() * 600_000));
%>
