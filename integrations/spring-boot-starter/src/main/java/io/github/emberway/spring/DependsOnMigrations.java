package io.github.emberway.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.DependsOn;

/**
 * Creates this bean only after the migrations have run. In the {@code background} mode they have
 * only started by then.
 */
@Documented
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@DependsOn(Startup.BEAN_NAME)
public @interface DependsOnMigrations {}
