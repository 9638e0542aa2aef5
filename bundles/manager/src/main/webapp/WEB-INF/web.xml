<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="http://java.sun.com/xml/ns/j2ee" version="2.4">
  <display-name>Wabi manager</display-name>

  <!-- etc/apps/manager.properties wins over these. -->
  <context-param>
    <param-name>wabi.addresses.allow</param-name>
    <param-value>127.0.0.0/8, ::1</param-value>
  </context-param>
  <context-param>
    <param-name>wabi.plugins.accept</param-name>
    <param-value>false</param-value>
  </context-param>

  <filter>
    <filter-name>hardening</filter-name>
    <filter-class>dev.wabi.manager.access.HardeningFilter</filter-class>
  </filter>
  <filter-mapping>
    <filter-name>hardening</filter-name>
    <url-pattern>/*</url-pattern>
    <dispatcher>REQUEST</dispatcher>
    <dispatcher>FORWARD</dispatcher>
    <dispatcher>INCLUDE</dispatcher>
  </filter-mapping>

  <servlet>
    <servlet-name>text</servlet-name>
    <servlet-class>dev.wabi.manager.text.TextServlet</servlet-class>
  </servlet>
  <servlet-mapping>
    <servlet-name>text</servlet-name>
    <url-pattern>/text/*</url-pattern>
  </servlet-mapping>
  <servlet>
    <servlet-name>api</servlet-name>
    <servlet-class>dev.wabi.manager.page.ApiServlet</servlet-class>
  </servlet>
  <servlet-mapping>
    <servlet-name>api</servlet-name>
    <url-pattern>/api/*</url-pattern>
  </servlet-mapping>
  <servlet>
    <servlet-name>tomcat-page</servlet-name>
    <servlet-class>dev.wabi.manager.page.TomcatPageServlet</servlet-class>
  </servlet>
  <servlet-mapping>
    <servlet-name>tomcat-page</servlet-name>
    <url-pattern>/html/*</url-pattern>
  </servlet-mapping>
  <servlet>
    <servlet-name>login-help</servlet-name>
    <servlet-class>dev.wabi.manager.access.LoginHelpServlet</servlet-class>
  </servlet>
  <servlet-mapping>
    <servlet-name>login-help</servlet-name>
    <url-pattern>/WEB-INF/login-help</url-pattern>
  </servlet-mapping>

  <welcome-file-list>
    <welcome-file>index.html</welcome-file>
  </welcome-file-list>
  <error-page>
    <error-code>401</error-code>
    <location>/WEB-INF/login-help</location>
  </error-page>
  <error-page>
    <error-code>403</error-code>
    <location>/WEB-INF/login-help</location>
  </error-page>

  <security-constraint>
    <web-resource-collection>
      <web-resource-name>The page</web-resource-name>
      <url-pattern>/*</url-pattern>
    </web-resource-collection>
    <auth-constraint>
      <role-name>manager-gui</role-name>
    </auth-constraint>
  </security-constraint>
  <security-role>
    <role-name>manager-gui</role-name>
  </security-role>
  <security-constraint>
    <web-resource-collection>
      <web-resource-name>The text protocol</web-resource-name>
      <url-pattern>/text/*</url-pattern>
    </web-resource-collection>
    <auth-constraint>
      <role-name>manager-script</role-name>
    </auth-constraint>
  </security-constraint>
  <security-role>
    <role-name>manager-script</role-name>
  </security-role>
  <login-config>
    <auth-method>BASIC</auth-method>
    <realm-name>Wabi manager</realm-name>
  </login-config>
</web-app>
