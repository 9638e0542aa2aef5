<%@ page session="false" contentType="text/plain" %><%
  String line = "0123456789".repeat(100);
  for (int left = Integer.parseInt(request.getQueryString()); left > 0; left--) {
    out.print(line);
  }
%>
