<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
  "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job. These rules cover what it cannot see. -->
<module name="Checker">
  <module name="FileLength">
    <property name="max" value="500"/>
  </module>
  <module name="FileTabCharacter"/>
  <!-- Yosys has an operator %d too, in lines that select by "w:" or "t:". -->
  <module name="RegexpSingleline">
    <property name="format" value="^(?!.* [wt]:).*%(\d+\$)?d\b"/>
    <property name="message" value="Write %s for a whole number: the other form takes the digits of the user''s locale."/>
    <property name="id" value="digits"/>
  </module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
    <module name="NeedBraces"/>
    <module name="EmptyCatchBlock"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="FinalClass"/>
    <module name="ModifierOrder"/>
    <module name="OneTopLevelClass"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="StringLiteralEquality"/>
    <module name="UpperEll"/>
    <module name="ConstantName"/>
    <module name="MemberName"/>
    <module name="MethodName"/>
    <module name="ParameterName"/>
    <module name="LocalVariableName"/>
    <module name="TypeName">
      <property name="format" value="^(?!.*(Utils?|Manager|Helper)$)[A-Z][a-zA-Z0-9]*$"/>
    </module>
    <module name="MethodLength">
      <property name="max" value="90"/>
    </module>
    <module name="TodoComment">
      <property name="format" value="TODO|FIXME"/>
    </module>
    <module name="MissingJavadocType"/>
    <module name="MissingJavadocMethod">
      <property name="id" value="apiJavadoc"/>
    </module>
  </module>
  <module name="SuppressionSingleFilter">
    <property name="id" value="digits"/>
    <property name="files" value="src[\\/]test"/>
  </module>
  <!-- Every method of the public API has Javadoc; tests and internal packages need not. -->
  <module name="SuppressionSingleFilter">
    <property name="id" value="apiJavadoc"/>
    <property name="files" value="src[\\/]test|dithergen[\\/](support|text|tools|number|rounding|random|expr|signal|sim[\\/]\w+|blocks[\\/]\w+|catalog|data|verify|run|quantize|datasheet|software|pack|project|synth|prove|study|paper|cli)[\\/]"/>
  </module>
</module>
