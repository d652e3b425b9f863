<!-- Has Quarkus look for beans in this jar when another application includes it. -->
<beans/>
